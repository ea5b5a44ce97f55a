"""The models of workspaces, API tokens and class links."""
