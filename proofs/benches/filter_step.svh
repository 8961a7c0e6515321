// What one sample does to one contact. 3.8.1-contacts-are-filtered proves that the channel's filter is
// this for every contact.

localparam JUST_BROKEN = 2'd0, WATCHED = 2'd1, MENDING = 2'd2, UNSTEADY = 2'd2, STEADY = 2'd3;

// Gives whether the contact is accepted as made, and its history.
function [2:0] filtered (input was_seen, input [1:0] past, input made, input is_late);
  case (past)
    STEADY:      filtered = {was_seen || (made && is_late), made ? STEADY : JUST_BROKEN};
    JUST_BROKEN: filtered = {was_seen, was_seen || !is_late ? WATCHED : made ? MENDING : JUST_BROKEN};
    WATCHED:     filtered = is_late ? {was_seen && made, made ? MENDING : JUST_BROKEN} : {was_seen, made ? WATCHED : UNSTEADY};
    default:     filtered = is_late ? {1'b0, made ? MENDING : JUST_BROKEN} : {was_seen, made ? STEADY : UNSTEADY};
  endcase
endfunction
