//! From plain text to trees: sentence splitting, tokenising, tagging, lemmatising and parsing.
