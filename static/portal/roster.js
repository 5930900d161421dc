// On a phone only a week fits, so start at today if it is in the chosen month, or else at that month's first day.
"use strict";

for (const frame of document.querySelectorAll(".month-frame")) {
  const day = [...frame.querySelectorAll("th.opening")].pop();
  if (day) frame.scrollLeft = day.offsetLeft - day.parentElement.firstElementChild.offsetWidth;
}
