use super::{Error, MAX_ITEM_BYTES};
use crate::OutOfRange;
use cipherpress_wire::{self as wire, Reader, Writer};

/// A key or a value: an integer, a byte string of fixed width, or `()` for none.
pub trait Item: Ord + Sized {
    /// The width that holds every item of the type, if there is one.
    const BYTES: Option<usize>;

    /// Whether items can be kept in `width` bytes.
    fn allows(width: usize) -> bool {
        Self::BYTES.is_none_or(|bytes| bytes == width)
    }

    /// Fills `out` and returns `true`, if the item fits it exactly. It is never cut or padded ambiguously.
    fn write(&self, out: &mut [u8]) -> bool;

    /// The item that [`Self::write`] wrote, in a width that it allows.
    fn read(bytes: &[u8]) -> Self;
}

macro_rules! integers {
    ($($int:ty)*) => {$(
        /// It may be kept in fewer bytes than its type has, and is then refused if it needs more.
        impl Item for $int {
            const BYTES: Option<usize> = Some(size_of::<Self>());

            fn allows(width: usize) -> bool {
                (1..=size_of::<Self>()).contains(&width)
            }

            #[inline]
            fn write(&self, out: &mut [u8]) -> bool {
                if let Ok(whole) = <&mut [u8; size_of::<Self>()]>::try_from(&mut *out) {
                    *whole = self.to_le_bytes();
                    return true;
                }
                out.iter_mut().zip(self.to_le_bytes()).for_each(|(to, byte)| *to = byte);
                Self::read(out) == *self
            }

            fn read(bytes: &[u8]) -> Self {
                let negative = Self::MIN != 0 && bytes.last().is_some_and(|top| top >> 7 == 1);
                Self::from_le_bytes(std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(if negative { 0xff } else { 0 })))
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

impl Item for () {
    const BYTES: Option<usize> = Some(0);

    fn write(&self, out: &mut [u8]) -> bool {
        out.is_empty()
    }

    fn read(_bytes: &[u8]) {}
}

fn copy(bytes: &[u8], out: &mut [u8]) -> bool {
    (bytes.len() == out.len()).then(|| out.copy_from_slice(bytes)).is_some()
}

impl<const N: usize> Item for [u8; N] {
    const BYTES: Option<usize> = Some(N);

    fn write(&self, out: &mut [u8]) -> bool {
        copy(self, out)
    }

    fn read(bytes: &[u8]) -> Self {
        bytes.try_into().unwrap_or([0; N])
    }
}

/// Its width is chosen with the table, and every item must have just that.
impl Item for Vec<u8> {
    const BYTES: Option<usize> = None;

    fn write(&self, out: &mut [u8]) -> bool {
        copy(self, out)
    }

    fn read(bytes: &[u8]) -> Self {
        bytes.to_vec()
    }
}

/// The bytes of a key and of a value. Side by side they are an *item*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Widths {
    pub(super) key: usize,
    pub(super) value: usize,
}

impl Widths {
    pub(super) fn new<K: Item, V: Item>(
        key: Option<usize>,
        value: Option<usize>,
    ) -> Result<Self, Error> {
        let (key, value) = key.or(K::BYTES).zip(value.or(V::BYTES)).ok_or(Error::Widths)?;
        let size = key.saturating_add(value);
        OutOfRange::check("the size of a key and a value", size, 1..=MAX_ITEM_BYTES)?;
        if K::allows(key) && V::allows(value) {
            Ok(Self { key, value })
        } else {
            Err(Error::Widths)
        }
    }

    pub(super) fn item(self) -> usize {
        self.key + self.value
    }

    /// Writes an entry to `item`, or refuses it.
    #[inline]
    pub(super) fn encode(
        self,
        key: &impl Item,
        value: &impl Item,
        item: &mut [u8],
    ) -> Result<(), Error> {
        let (to_key, to_value) = item.split_at_mut(self.key);
        if key.write(to_key) && value.write(to_value) {
            Ok(())
        } else {
            Err(Error::DoesNotFit { key_bytes: self.key, value_bytes: self.value })
        }
    }

    pub(super) fn write(self, writer: &mut Writer) {
        writer.u32(self.key as u32).u32(self.value as u32);
    }

    pub(super) fn read<K: Item, V: Item>(reader: &mut Reader<'_>) -> Result<Self, Error> {
        let mut width = || Ok::<_, wire::Error>(Some(reader.u32("width")? as usize));
        Self::new::<K, V>(width()?, width()?)
    }
}
