// The page that `playground/build` has written, in Chromium. `playground/elsewhere.js` runs beside this.

import "./playground/editing.js";
import "./playground/running.js";
import "./playground/keeping.js";
import "./playground/looks.js";
