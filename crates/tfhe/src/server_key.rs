//! The server keys that a [`Server`](crate::Server) takes.

use tfhe::integer::ServerKey;

/// A server key of tfhe's high-level API, or of its `integer` API.
///
/// The compiler infers `Api`. It only keeps the two implementations apart, as the `integer` key is
/// no `AsRef` of itself and this crate cannot make it one.
pub trait AsServerKey<Api>: Sealed<Api> {}

impl<Api, K: Sealed<Api>> AsServerKey<Api> for K {}

/// Keeps other crates from implementing [`AsServerKey`], as they cannot name this trait.
pub trait Sealed<Api> {
    /// The key as the `integer` API has it.
    #[doc(hidden)]
    fn as_integer_key(&self) -> &ServerKey;
}

/// Marks a key that holds an `integer` key.
#[derive(Debug)]
pub enum HighLevelApi {}

/// Marks the `integer` key itself.
#[derive(Debug)]
pub enum IntegerApi {}

impl<K: AsRef<ServerKey>> Sealed<HighLevelApi> for K {
    fn as_integer_key(&self) -> &ServerKey {
        self.as_ref()
    }
}

impl Sealed<IntegerApi> for ServerKey {
    fn as_integer_key(&self) -> &ServerKey {
        self
    }
}
