def tables():
    pass
