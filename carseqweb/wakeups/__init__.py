"""Messages that say only "read the database again". Receivers also poll, so any may be lost."""
