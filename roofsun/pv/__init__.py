"""From sunlight to a decision: orientation, module layout, yield, money and demand."""
