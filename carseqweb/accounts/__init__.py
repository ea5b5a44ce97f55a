"""Who is who: workspaces, sign-in, API tokens, class links and quotas."""
