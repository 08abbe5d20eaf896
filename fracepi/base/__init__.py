"""What every other package stands on: errors, records, array types, deadlines, progress, folders and compiling."""
