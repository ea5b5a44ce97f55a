"""What an administrator does: migrations, backups, pruning and the admin site."""
