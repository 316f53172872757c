// The IS31FL3733's scan and PWM as plain RTL. One clock is one PWM step of 500 ns: a slot is 256
// clocks of scan and 16 of blanking. Registers are written through a byte-wide port.
`timescale 1ns / 1ns

module is31fl3733_scan (
    /* verilator tracing_off */
    input wire clk,
    input wire write,
    input wire [1:0] page,
    input wire [7:0] address,
    input wire [7:0] data,
    output reg [11:0] sw_n = 12'hfff,
    output reg [15:0] cs = 0
);
  localparam [8:0] ScanClocks = 256;
  localparam [8:0] SlotClocks = 272;

  reg [7:0] led_on[0:23];
  reg [7:0] pwm[0:191];
  reg running = 0;

  always @(posedge clk) begin
    if (write) begin
      if (page == 0 && address < 24) led_on[address[4:0]] <= data;
      if (page == 1 && address < 192) pwm[address] <= data;
      if (page == 3 && address == 0) running <= data[0];
    end
  end

  reg [3:0] row = 0;
  reg [8:0] step = 0;
  reg [7:0] duty[0:15];
  integer column;

  always @(posedge clk) begin
    if (!running) begin
      row <= 0;
      step <= 0;
      sw_n <= 12'hfff;
      cs <= 0;
    end else begin
      if (step == 0) begin
        sw_n <= ~(12'b1 << row);
        for (column = 0; column < 16; column = column + 1) begin
          duty[column] <= led_on[{row, column[3]}][column[2:0]] ? pwm[{row, column[3:0]}] : 0;
          cs[column] <= led_on[{row, column[3]}][column[2:0]] && pwm[{row, column[3:0]}] != 0;
        end
      end else if (step == ScanClocks) begin
        sw_n <= 12'hfff;
      end else if (step < ScanClocks) begin
        for (column = 0; column < 16; column = column + 1) begin
          cs[column] <= step[7:0] < duty[column];
        end
      end

      if (step == SlotClocks - 1) begin
        step <= 0;
        row <= row == 11 ? 0 : row + 1;
      end else begin
        step <= step + 1;
      end
    end
  end

  // Only the pins are traced, one bit each.
  /* verilator tracing_on */
  wire SW1, SW2, SW3, SW4, SW5, SW6, SW7, SW8, SW9, SW10, SW11, SW12;
  wire CS1, CS2, CS3, CS4, CS5, CS6, CS7, CS8, CS9, CS10, CS11, CS12, CS13, CS14, CS15, CS16;
  assign {SW12, SW11, SW10, SW9, SW8, SW7, SW6, SW5, SW4, SW3, SW2, SW1} = sw_n;
  assign {CS16, CS15, CS14, CS13, CS12, CS11, CS10, CS9, CS8, CS7, CS6, CS5, CS4, CS3, CS2, CS1} = cs;
endmodule
