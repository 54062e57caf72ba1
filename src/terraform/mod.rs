mod module;
mod syntax;
mod value;
