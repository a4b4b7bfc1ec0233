"""The optimisation models. They take and give MW, and work in per unit inside."""
