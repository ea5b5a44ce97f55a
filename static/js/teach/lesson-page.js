// A step of the lesson: its button starts the run or race that the text describes.

import { $, onClick, pageData } from "../dom.js";
import { startRace, startRun } from "../launch.js";
import { enablePresenting } from "../presenting.js";

const launch = pageData("launch-data");
onClick($("#launch"), () =>
  (launch.kind === "race" ? startRace : startRun)(launch.fields, `?lesson=${launch.step}`),
);
enablePresenting();
