mod syntax;
mod value;
