//! What the standard library lacks for short lists.

/// Prints each item, with `between` between them.
pub fn list<T>(
    items: impl IntoIterator<Item = T>,
    between: &str,
    print: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(print).collect::<Vec<_>>().join(between)
}

/// The position of an equal item in the list, to which this one is added if there is none.
pub fn intern<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

/// The items without repeats, each where it first came.
pub fn unique<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut list = Vec::new();
    for item in items {
        intern(&mut list, item);
    }
    list
}

/// Every subset of the items, the empty one first.
pub fn subsets<T: Copy>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..1 << items.len()).map(|chosen: usize| {
        (0..items.len()).filter(|bit| chosen >> bit & 1 == 1).map(|bit| items[bit]).collect()
    })
}
