//! Texts to search: seeded generators and users' files.
