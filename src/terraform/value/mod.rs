mod hole;
mod number;
mod text;
