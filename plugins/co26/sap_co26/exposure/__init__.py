"""Section 7.5: exposure to durvalumab and tremelimumab."""
