// Sends changes one at a time, and puts the parts of the page that come back in place.

const POLL_MILLISECONDS = 15000;

export class Server {
  constructor(page, cells) {
    this.page = page;
    this.cells = cells;
    this.revision = page.dataset.revision;
    this.stamp = cells.table.dataset.stamp;
    this.queue = Promise.resolve();
    this.waiting = 0;
  }

  post(url, fields = {}) {
    return this.enqueue(() => {
      const body = new URLSearchParams(fields);
      body.set("revision", this.revision);
      body.set("stamp", this.stamp);
      body.set("csrfmiddlewaretoken", this.page.dataset.csrf);
      return this.request(url, { method: "POST", body }).catch(() => this.say(this.page.dataset.textFailed));
    });
  }

  /** Poll for other editors' changes. A failed poll shows no message, since the next one follows soon. */
  followOthers() {
    const look = () => {
      if (document.hidden || this.waiting) return;
      this.enqueue(() => {
        // Edits wait behind this request, so it must end even if no answer ever comes.
        const signal = AbortSignal.timeout(POLL_MILLISECONDS);
        const seen = new URLSearchParams({ revision: this.revision, stamp: this.stamp });
        return this.request(`${this.page.dataset.updates}?${seen}`, { signal }).catch(() => {});
      });
    };
    setInterval(look, POLL_MILLISECONDS);
    document.addEventListener("visibilitychange", look);
  }

  enqueue(task) {
    this.waiting += 1;
    this.page.toggleAttribute("data-saving", true);
    this.queue = this.queue.then(task).finally(() => {
      this.waiting -= 1;
      this.page.toggleAttribute("data-saving", this.waiting > 0);
    });
    return this.queue;
  }

  async request(url, options) {
    const response = await fetch(url, options);
    if (response.redirected) return window.location.reload(); // the login has expired
    if (!response.ok) throw new Error(response.statusText);
    if (response.status !== 204) this.show(await response.text());
  }

  show(html) {
    const answer = new DOMParser().parseFromString(html, "text/html");
    const table = answer.getElementById("roster");
    this.revision = table.dataset.revision;
    this.stamp = table.dataset.stamp;
    // The key comes before the rows, since the cursor's cell may hold a new code that is described from it.
    for (const part of answer.querySelectorAll("[data-part]")) this.replacePart(part);
    this.cells.table.tFoot.replaceWith(table.tFoot);
    this.cells.table.parentElement.classList.add("watch-cover");
    this.cells.replaceRows([...table.tBodies[0].rows]);
  }

  replacePart(part) {
    const old = document.getElementById(part.id);
    if (!old || (part.hasAttribute("data-codes") && holdTheSameCodes(old, part))) return;
    for (const details of old.querySelectorAll("details[id]")) {
      part.querySelector(`#${CSS.escape(details.id)}`)?.toggleAttribute("open", details.open);
    }
    const hadFocus = old.contains(document.activeElement);
    old.replaceChildren(...part.childNodes);
    if (hadFocus) this.cells.focus();
  }

  say(text) {
    const message = document.createElement("p");
    message.textContent = text;
    document.getElementById("roster-notice").replaceChildren(message);
  }
}

/** Such a part is left alone, so that an open list keeps its focus. */
function holdTheSameCodes(one, other) {
  const codes = (part) => JSON.stringify([...part.querySelectorAll("[data-code]")].map((each) => each.dataset.code));
  return codes(one) === codes(other);
}
