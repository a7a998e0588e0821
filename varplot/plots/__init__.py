"""What users call to make figures."""
