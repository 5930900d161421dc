"""What the pages of every feature share: form fields, messages, downloads, locks and throttling."""
