"""Pictures, sliders and reports of cases, plans and runs."""
