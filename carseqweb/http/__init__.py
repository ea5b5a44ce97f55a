"""What every request passes through, and what responses share."""
