//! Which unknowns the equations leave free, by their places alone.
//!
//! Match as many unknowns as can be with equations in which they occur. If k are left over, then some set of unknowns
//! occurs in k fewer equations than it has members: Dulmage and Mendelsohn, "Coverings of bipartite graphs". By Krull's
//! theorem, each component of the solutions then has dimension at least k.

use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};

use super::Locus;

impl Locus {
    /// The unknowns that a maximum matching leaves over.
    pub(crate) fn unmatched_unknowns(&self) -> Vec<usize> {
        let is_unknown = self.is_unknown();
        let mut graph = UnGraph::<(), ()>::default();
        for _ in &is_unknown {
            graph.add_node(());
        }
        for polynomial in &self.polynomials {
            let equation = graph.add_node(());
            for symbol in polynomial.occurring().into_iter().filter(|&symbol| is_unknown[symbol]) {
                graph.add_edge(NodeIndex::new(symbol), equation, ());
            }
        }
        let matching = maximum_matching(&graph);
        self.unknowns
            .iter()
            .copied()
            .filter(|&unknown| !matching.contains_node(NodeIndex::new(unknown)))
            .collect()
    }
}
