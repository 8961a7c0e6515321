//! Works a world in the words of the scenario language.

use super::Vocabulary;
use crate::world::action::Action;
use crate::{Error, Rack, World};

impl Rack {
    #[doc(hidden)]
    pub fn actions(&self, sentence: &str) -> Result<Vec<Action>, Error> {
        Vocabulary::of(&self.module)
            .actions(sentence)
            .map_err(Error::Sentence)
    }
}

impl World {
    /// Takes an action of the scenario language, such as `X press BELL`.
    pub fn act(&mut self, sentence: &str) -> Result<(), Error> {
        let actions = self.rack().actions(sentence)?;
        actions.into_iter().for_each(|action| self.apply(action));
        Ok(())
    }

    /// What a name such as `X TGT` shows at this instant, in the words of the scenario language.
    pub fn shows(&self, name: &str) -> Result<String, Error> {
        let (station, subject) = Vocabulary::of(&self.rack().module)
            .subject(name)
            .map_err(Error::Sentence)?;
        let reading = self.site(station).read(&subject.gauge);
        let reading = reading
            .ok_or_else(|| Error::Sentence(format!("this model does not show {}", subject.name)))?;
        Ok(subject.describe(reading.now))
    }
}
