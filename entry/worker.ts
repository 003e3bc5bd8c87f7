// The composition root: the one place where the built-in tests meet the engine. Tests' code loads only in workers.
import { kernelTests } from "../plugins/kernel/index.js";
import { Registry } from "../src/plugin/registry.js";
import { serve } from "../src/runner/serve.js";

serve(new Registry([...kernelTests]));
