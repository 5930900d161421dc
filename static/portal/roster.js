// On a phone only a week of the month fits, so start at today.
"use strict";

for (const today of document.querySelectorAll(".month th.today")) {
  const names = today.parentElement.firstElementChild;
  today.closest(".month-frame").scrollLeft = today.offsetLeft - names.offsetWidth;
}
