"""The Assignments page, which is reached from the Lab or by a link."""
