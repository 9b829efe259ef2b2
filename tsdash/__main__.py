from tsdash.cli import main

if __name__ == "__main__":  # and not a worker of a batch, which imports this file
    main()
