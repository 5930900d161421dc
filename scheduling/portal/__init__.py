"""The pages for staff: their shifts, requests and calendar feed. Also the head nurse's inbox of requests."""
