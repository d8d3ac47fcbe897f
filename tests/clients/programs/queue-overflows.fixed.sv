// A queue of four bytes, whose entries leave as they came.
module queue(input clock, write, read, input [7:0] data, output [7:0] head);
  reg [7:0] cells [0:3];
  reg [1:0] first = 0, next = 0;
  reg [2:0] count = 0;
  wire writes = write && count < 4;
  wire reads = read && count != 0;
  assign head = cells[first];

  // One entry, chosen by the solver, is followed until it leaves.
  (* anyseq *) wire follow;
  reg is_followed = 0;
  reg [1:0] place;
  reg [7:0] entry;

  always @(posedge clock) begin
    if (writes) cells[next] <= data;
    next <= next + writes;
    first <= first + reads;
    count <= count + writes - reads;
    if (writes && follow && !is_followed) begin
      is_followed <= 1;
      place <= next;
      entry <= data;
    end
    if (reads && is_followed && first == place) is_followed <= 0;
  end

  always @* if (is_followed && first == place) keeps_entries: assert (head == entry);
endmodule
