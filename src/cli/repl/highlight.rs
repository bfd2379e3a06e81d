//! Colours for the line being typed.

use crate::syntax::scan::{KEYWORDS, Token, tokens};
use colored::Colorize;

/// The offsets of the bracket at or just before the cursor, and of its partner.
fn bracket_pair(line: &str, cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (token, range) in tokens(line) {
        match token {
            Token::Open(_) => open.push(range.start),
            Token::Close(_) => pairs.extend(open.pop().map(|start| [start, range.start])),
            _ => {}
        }
    }
    [cursor, cursor.wrapping_sub(1)].iter().find_map(|at| pairs.iter().find(|pair| pair.contains(at)).copied())
}

pub fn paint(line: &str, cursor: Option<usize>) -> String {
    let matched = cursor.and_then(|cursor| bracket_pair(line, cursor));
    let (mut painted, mut copied) = (String::new(), 0);
    for (token, range) in tokens(line) {
        let text = &line[range.clone()];
        let styled = match token {
            Token::Word if KEYWORDS.contains(&text) => text.magenta(),
            Token::Word if line[range.end..].starts_with('(') => text.cyan(),
            Token::Number => text.yellow(),
            Token::Text | Token::UnclosedText => text.green(),
            Token::Comment => text.dimmed(),
            _ if matched.is_some_and(|pair| pair.contains(&range.start)) => text.bold().underline(),
            _ => continue,
        };
        painted += &format!("{}{styled}", &line[copied..range.start]);
        copied = range.end;
    }
    painted + &line[copied..]
}
