export type Child = Node | string | false | undefined;
export type Attributes = Readonly<Record<string, string | boolean | undefined>>;

/** Makes an element. A string child always becomes text, so nothing in a user's file can turn into markup. */
export type Build = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes?: Attributes,
  ...children: Child[]
) => HTMLElementTagNameMap[Tag];

/** The document is an argument because a report is first drawn in Node, where there is no global one. */
export function builderFor(document: Document): Build {
  return (tag, attributes = {}, ...children) => {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : value);
    }
    fill(element, ...children);
    return element;
  };
}

/** Replaces an element's children, passing over the absent ones. */
export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}
