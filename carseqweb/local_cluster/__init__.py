"""`carseq cluster`: PostgreSQL, Redis, web processes and workers on one machine."""
