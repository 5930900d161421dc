// "Select all" in the Inbox. Without this script the box stays hidden, and requests are ticked one by one.
"use strict";

{
  const all = document.querySelector("[data-tick-all]");
  const boxes = [...all.form.querySelectorAll("[name=requests]")];
  all.closest("label").hidden = false;
  // Stops the form in the browser, so that a typed reply is not lost.
  const requireATick = () => boxes[0].setCustomValidity(boxes.some((box) => box.checked) ? "" : all.dataset.tickAll);
  window.addEventListener("pageshow", requireATick);
  all.form.addEventListener("change", ({ target }) => {
    if (target === all) for (const box of boxes) box.checked = all.checked;
    all.checked = boxes.every((box) => box.checked);
    all.indeterminate = !all.checked && boxes.some((box) => box.checked);
    requireATick();
  });
}
