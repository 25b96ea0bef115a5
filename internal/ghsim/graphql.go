package ghsim

func (c *call) graphQL() response {
	return notFound()
}
