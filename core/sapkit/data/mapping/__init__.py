"""From a file's own columns, codes and spellings to a table's typed values, as study.toml says."""
