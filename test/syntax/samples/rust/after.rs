use std::collections::HashMap;
use std::fmt;

const LIVES: u8 = 5;

#[derive(Debug, Clone, Copy)]
pub enum Move {
    Left,
    Right(u8),
}

/// A player on a line of squares.
pub struct Player<'a> {
    name: &'a str,
    square: i32,
}

impl<'a> Player<'a> {
    pub fn step(&mut self, how: Move) -> Option<i32> {
        let distance = match how {
            Move::Left => -1,
            Move::Right(count) => count as i32 * 2,
        };
        self.square = self.square.checked_add(distance)?;
        Some(self.square)
    }
}

impl fmt::Display for Player<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {}", self.name, self.square)
    }
}

fn lives(names: &[&str]) -> HashMap<String, u8> {
    names
        .iter()
        .map(|name| (name.to_string(), LIVES))
        .collect()
}

#[test]
fn starts_with_all_lives() {
    assert_eq!(lives(&["ada"])["ada"], LIVES);
}
