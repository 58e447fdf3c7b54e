import { go } from "../core/address.js";
import { get, send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { session } from "../core/session.js";
import { openDialog } from "../parts/dialog.js";
import { icon } from "../parts/icon.js";
import { perform, toast } from "../parts/toast.js";
import { dagLink, dagUrl } from "./addresses.js";
import { paramFields } from "./param-fields.js";
import { confOf, json } from "./params.js";

/** A service has no button: it runs while it is unpaused. */
export function triggerButton({ dag_id: dag, is_service: isService }) {
  if (!session.mayOperate || isService) return nothing;
  const open = () => perform(async () => openTrigger(await get(`${dagUrl(dag)}/details`)));
  return html`<button class="button" aria-label="Trigger ${dag}" @click=${open}>${icon("play")}Trigger</button>`;
}

/** Says that a run has started, and on the DAG's own page shows it. */
export function announce({ dag_id: dag, dag_run_id: run }) {
  if (location.pathname === dagLink(dag)) go(dagLink(dag, { run }));
  else toast(html`Started a run of <a href=${dagLink(dag, { run })}>${dag}</a>.`);
}

function openTrigger(details) {
  const { dag_id: dag, description } = details;
  openDialog({
    title: `Trigger ${dag}`,
    action: "Trigger",
    body: () =>
      html`<p class="quiet">${description ?? "Starts one run now."}</p>
        ${paramFields(details)}
        <details>
          <summary>More options</summary>
          <label class="field">Run id <input name="run" placeholder="Made up if left empty" /></label>
          <label class="field"
            >Other conf, as a JSON object <textarea name="conf" rows="3" placeholder="{}"></textarea>
          </label>
        </details>`,
    async submit(values) {
      const conf = { ...confOf(details, values), ...otherConf(values.conf) };
      announce(await send("POST", `${dagUrl(dag)}/dagRuns`, { dag_run_id: values.run || null, conf }));
    },
  });
}

function otherConf(text) {
  const conf = json("The conf", text.trim() || "{}");
  if (typeof conf !== "object" || Array.isArray(conf)) throw new Error('The conf must be an object, as in {"day": 3}.');
  return conf;
}
