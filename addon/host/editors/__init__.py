"""What the editors over the timeline show, and where. Panels paint it, and operators find clicks in it."""
