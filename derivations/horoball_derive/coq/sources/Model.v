(** One manifold, the real line, meets every axiom that Analysis.v does not prove for all of them. *)

From Horoball Require Export Line LineGeometry LineConvexity LineSmoothness LineHyperboloid LineMatrices.
