//! The bounds that release 0.1.1 needs beyond those of `crate::checks`. They are never edited.

pub(super) fn is_fused_iterator<T: std::iter::FusedIterator + ?Sized>() {}

pub(super) fn is_hash<T: std::hash::Hash + ?Sized>() {}

pub(super) fn is_plaintext<T: cipherpress::open::Plaintext>() {}

pub(super) fn is_try_from<T: TryFrom<U>, U>() {}
