// The commands that only the links of drawings run.
export const SHOW_OBJECT = "deltalens.showObject";
export const SHOW_INSTANCE = "deltalens.showInstance";
export const EXPORT_DRAWING = "deltalens.exportDrawing";
