"""The only place with SQL. All of it runs on SQLite and on PostgreSQL."""
