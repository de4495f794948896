/// Each delta makes many small allocations, on which glibc's allocator spends a third of our time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    pginvariant::main()
}
