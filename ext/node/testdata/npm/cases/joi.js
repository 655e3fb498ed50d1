import Joi from "joi";

export default async () => Joi.object({e: Joi.string().email(), n: Joi.number().min(2)}).validate({e: "a@b", n: 1}, {abortEarly: false}).error.message;
