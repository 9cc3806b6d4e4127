"""Z39.50's messages, which the client and the server share."""
