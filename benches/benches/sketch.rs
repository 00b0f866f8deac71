//! The clear table on 64-bit items, beside `do-riblt`, on one thread.

use cipherpress::sketch::rateless::{self, Decoder};
use cipherpress::sketch::{Builder, Table};
use cipherpress_benches::Bench;

const ITEMS: usize = 20_000;

#[derive(Clone, Copy)]
struct Symbol(u64);

impl do_riblt::Symbol<8> for Symbol {
    fn to_bytes(&self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    fn from_bytes(bytes: &[u8; 8]) -> Self {
        Self(u64::from_le_bytes(*bytes))
    }
}

fn main() {
    let (mut bench, items) =
        (Bench::default(), Vec::from_iter((0..ITEMS).map(|_| rand::random::<u64>())));
    let entries = |count: usize| items[..count].iter().map(|&item| (item, ()));
    for t in [2, 16, 256, 4096] {
        let empty: Table<u64> = Builder::new(t as u64).build(&mut rand::rng()).expect("a table");
        let (cells, bytes) =
            (empty.layout().cells() as f64 / t as f64, empty.to_bytes().len() as f64 / t as f64);
        let trials = 40_000 / (t + 30);
        let stream = |_| {
            let mut encoder =
                rateless::Builder::new().build(entries(t), &mut rand::rng()).expect("a stream");
            let mut decoder = Decoder::new(&encoder.header(), entries(0)).expect("its header");
            1 + encoder
                .position(|cell| decoder.push(&cell).expect("honest cells").is_some())
                .expect("an end")
        };
        let rateless = (0..trials).map(stream).sum::<usize>() as f64 / (trials * t) as f64;
        println!(
            "t = {t}: {cells:.2} cells and {bytes:.1} bytes a difference, of {} bits; rateless {rateless:.2} cells",
            empty.cell_bits()
        );

        let mut table = empty.clone();
        bench.run(&format!("insert/{t}"), 1, || table.insert_all(entries(ITEMS)));
        bench
            .seconds(&format!("insert/{t}"))
            .inspect(|seconds| println!("insert: {:.1} ns an item", 1e9 * seconds / ITEMS as f64));
        let mut table = empty;
        table
            .insert_all(entries(t / 2))
            .and(table.delete_all(entries(t).skip(t / 2)))
            .expect("64 bits fit");
        bench.run(&format!("decode/{t}"), 1, || table.list().expect("few entries"));
    }

    // do-riblt makes as many symbols as 4,096 differences need.
    let symbols = |count: usize| items[..count].iter().map(|&item| Symbol(item));
    let stream: Vec<_> = do_riblt::Encoder::new(symbols(4096)).take(8192).collect();
    let decode = || {
        let mut decoder = do_riblt::Decoder::new(symbols(0));
        1 + stream.iter().position(|symbol| decoder.next_symbol(symbol.clone()).0).expect("an end")
    };
    let needed = decode();
    bench.run("insert/do-riblt", 1, || do_riblt::Encoder::new(symbols(ITEMS)).take(needed).last());
    bench.run("decode/do-riblt", 1, decode);
    bench.ratio("insert/do-riblt", "insert/4096");
    bench.ratio("decode/do-riblt", "decode/4096");
}
