//! A sheet as an Excel workbook, in which every cell is text.

use std::fs::File;
use std::io;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use super::{HEADINGS, Sheet};
use crate::signal::Signal;
use crate::time::Form;

/// Under its headings.
const MOST_ROWS: usize = (1 << 20) - 1;
const COLUMN_WIDTH: f64 = 26.0;

impl Sheet {
    pub fn workbook<'n>(
        &self,
        times: Form,
        name: impl Fn(Signal) -> &'n str,
        out: &mut File,
    ) -> io::Result<()> {
        let rows = self.row_count();
        if rows > MOST_ROWS {
            return Err(io::Error::other(format!(
                "there are {rows} rows, and an Excel sheet holds {MOST_ROWS}; write CSV instead"
            )));
        }
        self.save(times, name, out).map_err(io::Error::other)
    }

    fn save<'n>(
        &self,
        times: Form,
        name: impl Fn(Signal) -> &'n str,
        out: &mut File,
    ) -> Result<(), XlsxError> {
        let mut workbook = Workbook::new();
        // With today's date in it, one capture would not always give the same file.
        let made = ExcelDateTime::from_ymd(2000, 1, 1)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&made));
        let text = Format::new().set_num_format("@");
        let sheet = workbook.add_worksheet_with_constant_memory()?;
        sheet.set_column_range_width(0, 3, COLUMN_WIDTH)?;
        sheet.set_freeze_panes(1, 0)?;
        let mut row = 0;
        let mut line = |cells: [&str; 4]| {
            for (column, cell) in (0..).zip(cells) {
                sheet.write_string_with_format(row, column, cell, &text)?;
            }
            row += 1;
            Ok::<_, XlsxError>(())
        };
        line(HEADINGS)?;
        self.each_row(times, name, line)?;
        workbook.save_to_writer(out)
    }
}
