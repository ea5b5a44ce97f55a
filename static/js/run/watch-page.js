// The run page without controls: for a viewer with a link, and in a saved file.

import { pageData } from "../dom.js";
import { RunView } from "./view.js";

new RunView(pageData("page-data")).start();
