// The names of the extension's commands.
export { REVEAL, RUN_JOB, SHOW_RACE } from "../../server/src/lsp/protocol";

export const SAVE_WITNESS = "deltalens.saveWitness";
export const SAVE_COUNTEREXAMPLE = "deltalens.saveCounterexample";
export const SHOW_DIAGRAM = "deltalens.showDiagram";
export const CHOOSE_DESIGN = "deltalens.chooseDesign";
export const SHOW_STATUS = "deltalens.showStatus";
export const SHOW_LOG = "deltalens.showLog";
export const SHOW_LAST_EDIT = "deltalens.showLastEdit";
export const CHECK_PROPERTIES = "deltalens.checkProperties";
export const RESTART = "deltalens.restart";
export const OPEN_EXAMPLE = "deltalens.openExample";
export const APPLY_FIX = "deltalens.applyFix";
export const SHOW_RULE = "deltalens.showRule";
export const INIT = "deltalens.init";
export const CHOOSE_RUN = "deltalens.chooseRun";

/** VS Code's own. */
export const SHOW_PROBLEMS = "workbench.panel.markers.view.focus";
