// A test's code loads only here, in worker threads. The front ends see nothing but descriptions and results.
import { Registry } from "../src/engine/registry.js";
import { serve } from "../src/engine/threads/serve.js";
import { builtInTests } from "./built-in-tests.js";

serve(new Registry(builtInTests));
