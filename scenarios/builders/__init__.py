"""The tables of a scenario as SI records. A run calls these in this order:

1. `climate`, with `design_days`: the weather along the journey's line.
2. `body`, with `walls` and `sections`: what conducts and stores heat.
3. `usage`, with `outages`: who is aboard and what is switched on.
4. `cabin`: the air and its controls.
5. `equipment`, with `fan`, and `plant_warnings` for both of the last.
"""
