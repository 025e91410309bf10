"""The derivations, one module a subject, each with the stable forms that are proved equal to it."""
