"""The students' notebooks, which each build of the book makes from the chapters."""

#: Stands for the published book's address, until a command or a browser knows it.
ADDRESS = "https://the-book.invalid/"
#: Folders of the built site: the students' files, and notebooks that link to ADDRESS.
FOLDER, ONLINE = "notebooks", "notebooks-online"


class Unfit(Exception):
    """A chapter holds something that cannot be put in a student's notebook."""
