//! Compressing SEAL's ciphertexts, with a position in each slot or in each ciphertext.

use super::Args;
use crate::failure::{Context, Failure, Result};
use crate::flags::Flags;
use crate::io::{Output, Payloads, progress};
use crate::keys::SealSetting;
use crate::options::Backend;
use crate::seal::{Input, Inputs, Server, ServerOptions};
use cipherpress::seal::{Ciphertext, PackingKey};
use cipherpress::{Digest, Plan, Record, SharedPlan, he};

struct Job<'a> {
    args: &'a Args,
    inputs: Inputs<'a>,
    /// As the flags or the plan state them.
    options: ServerOptions,
    given_plan: Option<SharedPlan>,
    /// The positions of the whole vector, unless a plan is given.
    length: Option<u64>,
}

pub(super) fn run(
    args: &Args,
    flags: &Flags,
    key: PackingKey,
    given_plan: Option<SharedPlan>,
    output: Output,
) -> Result<()> {
    flags.check_for_seal()?;
    let options = match &given_plan {
        Some(shared) => under_plan(args.seal, shared.plan())?,
        None => args.seal,
    };
    let inputs = Inputs::new(key.parameters(), &args.ciphertexts);
    let mut job = Job { args, inputs, options, given_plan, length: args.length };

    // A key that cannot do the job is refused before any input is read.
    let server = options.server(&SealSetting::Key(key))?;
    if job.given_plan.is_none() && job.length.is_none() {
        job.length = Some(job.count_positions()?);
    }
    let digest = match server {
        Server::Records(server) => job.compress(&server)?,
        Server::Slots(mut server) => {
            // TenSEAL's short vectors tell their own span.
            if options.span.is_none()
                && let Some(first) = job.inputs.peek()?
            {
                server = server.with_span(first.length() as u64)?;
            }
            job.compress(&server)?
        }
    };
    output.put_digest(&digest)
}

/// A plan says what a position is. Flags may only repeat it.
fn under_plan(mut options: ServerOptions, plan: &Plan) -> Result<ServerOptions> {
    let is_for_slots = Backend::of(plan) == Some(Backend::SealSlots);
    let span = is_for_slots.then_some(plan.span());
    if (options.records && is_for_slots) || (options.span.is_some() && options.span != span) {
        return Err(Failure::usage(
            "the plan is for other positions than --records or --span says: give `plan` that flag",
        ));
    }
    options.records = !is_for_slots;
    options.span = span;
    Ok(options)
}

impl Job<'_> {
    fn count_positions(&mut self) -> Result<u64> {
        let _bar = progress("counting", None);
        let count = self.inputs.count()?;
        if self.options.records {
            return Ok(count.ciphertexts);
        }
        // Vectors that are shorter than a stated span have fewer.
        let stated = self.options.span.map(|span| span * count.ciphertexts);
        Ok(count.slots.min(stated.unwrap_or(u64::MAX)))
    }

    fn compress<B: he::Backend<Ciphertext = Ciphertext>>(mut self, server: &B) -> Result<Digest> {
        let args = self.args;
        let shared = match self.given_plan.take() {
            Some(shared) => shared,
            None => args.share(&args.builder(self.length.unwrap_or(0))?.build(server)?),
        };
        let plan = shared.plan();
        let mut payloads = args.open_payloads(plan)?;
        let mut compressor = args.compressor(&shared, server)?;

        let bar = progress("compressing", self.length);
        while let Some(Input { ciphertext, origin }) = self.inputs.take()? {
            // A ciphertext too many has no positions, and is the compressor's to refuse.
            let positions = plan.span().min(plan.length() - compressor.position());
            if !self.options.records {
                self.check_size(&ciphertext, plan.span(), positions).context(origin)?;
            }
            let mut record = Record::new(ciphertext);
            if let Some(payloads) = &mut payloads {
                record = record.with_payload(payloads.take(positions)?);
            }
            compressor.push(record)?;
            bar.inc(positions);
        }
        drop(bar);

        let _bar = progress("sealing", None);
        let digest = compressor.finish(&mut rand::rng())?;
        payloads.map_or(Ok(()), Payloads::finish)?;
        Ok(digest)
    }

    /// Refuses a TenSEAL vector whose values would be dropped, or whose copies would pass for values.
    fn check_size(&self, ciphertext: &Ciphertext, span: u64, positions: u64) -> Result<()> {
        let size = ciphertext.length() as u64;
        let is_full = ciphertext.length() == ciphertext.parameters().degree();
        let fits = if is_full {
            // Only the user may say that slots are left out.
            size == span || self.options.span.is_some()
        } else {
            size == positions
        };
        if fits || positions == 0 {
            return Ok(());
        }
        Err(Failure::input(format!(
            "this has {size} values where {positions} are due: give the true length, make all \
             vectors but the last one size, and give `plan` that size as --span if it is below the \
             degree"
        )))
    }
}
