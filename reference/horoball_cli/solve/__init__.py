"""`horoball solve` and `horoball verify`."""
