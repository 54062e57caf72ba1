mod functions;
mod module;
mod syntax;
mod value;
