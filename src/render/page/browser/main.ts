// The page's one script. The build joins these modules, so they may import only each other, and types.
/// <reference lib="dom" />
import "./views.js";
import "./threads.js";
import "./navigation.js";
import "./marks.js";
import "./context.js";
import "./controls.js";
import "./writing/start.js";
// Last, when all that takes up room is in its place.
import "./resume.js";
