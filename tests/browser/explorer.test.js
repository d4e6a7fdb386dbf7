// The explorer in a real browser. The topics share one process, so that Chromium starts once.

import "./passes.js";
import "./moving.js";
import "./looks.js";
import "./pointing.js";
import "./inference.js";
import "./pictures.js";
import "./heap.js";
import "./programs.js";
