// claim: A needle shows Line Clear or Train on Line only when its commutator has been turned there, and never both.
// clause: SGE 6.05, SGE 6.03
// bench: sge_line
// modules: sge

always @(posedge clk) begin
  if (lower_needle_clear || far_lcpr_demand) `PROVE($past(at_line_clear));
  if (lower_needle_tol || far_tolpr_demand) `PROVE($past(at_train_on_line));
  if (upper_needle_clear) `PROVE($past(line_clear_arrived) && !upper_needle_tol);
  if (upper_needle_tol) `PROVE($past(train_on_line_arrived));

  `COVER(upper_needle_tol && lower_needle_clear);
end
