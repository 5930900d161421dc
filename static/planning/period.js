// A period's own dates win over its month, so picking a month clears them, and picking dates moves the month.
"use strict";

document.addEventListener("change", ({ target }) => {
  const fields = target.form?.elements;
  if (target.name === "month") {
    fields.first_day.value = fields.last_day.value = "";
  } else if (target.name === "first_day" && target.value) {
    fields.month.value = target.value.slice(0, 7);
  }
}, true);
