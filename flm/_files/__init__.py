"""The forms of files other than JSON: folders of tables, UFL files and integer programs."""
