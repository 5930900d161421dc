"""The published methods, each as its paper describes it. `docs/papers.md` lists what is ours."""
