import validator from "validator";

const { isEmail, isURL, isIP, isUUID, isISO8601 } = validator;
const checks = [isEmail, isURL, isIP, isUUID, isISO8601];

export const run = (fields) => fields.map((field) => checks.map((check) => check(field)));
