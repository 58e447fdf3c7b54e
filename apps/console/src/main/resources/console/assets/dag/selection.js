import { here, parameter } from "../core/address.js";
import { session } from "../core/session.js";
import { empty } from "../parts/blocks.js";

/** The address that shows a run, or one task of it, beside the current view. */
export const select = (run, task) =>
  here({ run, task, attempt: null, item: null, item_state: null, item_offset: null });

export const isChosenTask = (task) => parameter("task") === task;

export function noRuns(dag) {
  if (!session.mayOperate)
    return empty("No runs yet", "They will show here once the schedule or an operator starts one.");
  return empty(
    "No runs yet",
    dag.is_service ? "Switch the DAG on to start its service." : "Press Trigger to start one now.",
  );
}
