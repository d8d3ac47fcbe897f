//! A table with an entry for every term, which costs memory only near the entries that were written.

use super::TermId;

const PAGE: usize = 256;

#[derive(Default)]
pub struct TermMap<T> {
    pages: Vec<Option<Box<[T; PAGE]>>>,
    blank: T,
}

impl<T> std::ops::Index<TermId> for TermMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, term: TermId) -> &T {
        match self.pages.get(term.index() / PAGE) {
            Some(Some(page)) => &page[term.index() % PAGE],
            _ => &self.blank,
        }
    }
}

impl<T: Default> std::ops::IndexMut<TermId> for TermMap<T> {
    #[inline]
    fn index_mut(&mut self, term: TermId) -> &mut T {
        let page = term.index() / PAGE;
        if self.pages.len() <= page {
            self.pages.resize_with(page + 1, || None);
        }
        &mut self.pages[page].get_or_insert_with(|| Box::new(std::array::from_fn(|_| T::default())))
            [term.index() % PAGE]
    }
}
