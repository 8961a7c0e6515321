//! Whether a file puts the day or the month first. That is never guessed.

use super::Place;
use crate::time::{DateOrder, Millis};

const ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];
const WORDS: [&str; 2] = ["day", "month"];

/// A time as it reads with the day first, and with the month first.
pub type Readings = [Option<Millis>; 2];

#[derive(Default)]
pub struct Evidence {
    /// The first row that can be read only with the day first, and only with the month first.
    only: [Option<Place>; 2],
    /// The first that reads as two different dates.
    either: Option<Place>,
}

pub fn readings(read: impl Fn(DateOrder) -> Option<Millis>) -> Readings {
    ORDERS.map(read)
}

impl Evidence {
    pub fn note(&mut self, place: Place, readings: Readings) {
        match readings {
            [Some(_), None] => self.only[0].get_or_insert(place),
            [None, Some(_)] => self.only[1].get_or_insert(place),
            [day_first, month_first] if day_first != month_first => {
                self.either.get_or_insert(place)
            }
            _ => return,
        };
    }

    /// Which of the readings to take, or the row at fault and why.
    pub fn settle(
        &self,
        given: Option<DateOrder>,
        sheets: &[String],
    ) -> Result<usize, (Place, String)> {
        let given = given.map(|order| order as usize);
        match (self.only, given, self.either) {
            ([Some(day), Some(month)], ..) => {
                let (later, earlier) = if day < month { (1, day) } else { (0, month) };
                let (here, there) = (WORDS[later], WORDS[1 - later]);
                let earlier = earlier.words(sheets);
                let cause =
                    format!("this date has the {here} first, but {earlier} has the {there} first");
                Err((day.max(month), cause))
            }
            (only, Some(order), _) => only[1 - order].map_or(Ok(order), |place| {
                let (here, said) = (WORDS[1 - order], WORDS[order]);
                let cause =
                    format!("this date has the {here} first, but --date-order says {said}-first");
                Err((place, cause))
            }),
            ([None, Some(_)], ..) => Ok(1),
            ([Some(_), None], ..) | (_, _, None) => Ok(0),
            (_, _, Some(place)) => Err((
                place,
                "no date in the file says whether the day or the month comes first. Give \
                 --date-order day-first or --date-order month-first"
                    .to_owned(),
            )),
        }
    }
}
